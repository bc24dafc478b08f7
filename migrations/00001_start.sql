-- Times are Unix milliseconds, and the columns marked JSON hold it as text.

-- +goose Up

-- The last ID given out for each table. No ID is used twice.
CREATE TABLE counters (
    name    TEXT PRIMARY KEY,
    last_id BIGINT NOT NULL
);
INSERT INTO counters VALUES ('datasets', 0), ('models', 0), ('evaluations', 0), ('runs', 0);

CREATE TABLE datasets (
    id         BIGINT PRIMARY KEY,
    name       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    names      TEXT NOT NULL, -- JSON
    summary    TEXT NOT NULL  -- JSON
);

CREATE TABLE dataset_records (
    dataset_id BIGINT PRIMARY KEY REFERENCES datasets ON DELETE CASCADE,
    data       BYTEA NOT NULL
);

-- Uploads that wait for the answer to a question.
CREATE TABLE uploads (
    token      TEXT PRIMARY KEY,
    name       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    options    TEXT NOT NULL, -- JSON
    question   TEXT NOT NULL  -- JSON
);

CREATE TABLE upload_files (
    token TEXT NOT NULL REFERENCES uploads ON DELETE CASCADE,
    place BIGINT NOT NULL,
    name  TEXT NOT NULL,
    data  BYTEA NOT NULL,
    PRIMARY KEY (token, place)
);

CREATE TABLE models (
    id         BIGINT PRIMARY KEY,
    dataset_id BIGINT REFERENCES datasets ON DELETE CASCADE, -- NULL for an uploaded model file
    name       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    config     TEXT NOT NULL -- JSON
);
CREATE INDEX models_by_dataset ON models (dataset_id, id);

CREATE TABLE evaluations (
    id         BIGINT PRIMARY KEY,
    dataset_id BIGINT NOT NULL REFERENCES datasets ON DELETE CASCADE,
    created_at BIGINT NOT NULL,
    config     TEXT NOT NULL, -- JSON
    plan       TEXT NOT NULL  -- JSON
);
CREATE INDEX evaluations_by_dataset ON evaluations (dataset_id, id);

-- A run is one piece of background work: a model's fit, the full metric at one
-- of its steps, or one split of an evaluation.
CREATE TABLE runs (
    id            BIGINT PRIMARY KEY,
    kind          TEXT NOT NULL,
    model_id      BIGINT REFERENCES models ON DELETE CASCADE,
    evaluation_id BIGINT REFERENCES evaluations ON DELETE CASCADE,
    part          BIGINT NOT NULL,           -- the step or the split
    status        TEXT NOT NULL,
    message       TEXT NOT NULL DEFAULT '',
    progress      TEXT NOT NULL DEFAULT '{}',   -- JSON
    outcome       TEXT NOT NULL DEFAULT 'null', -- JSON
    started_at    BIGINT,
    finished_at   BIGINT,
    canceled      BOOLEAN NOT NULL DEFAULT FALSE,
    job_id        BIGINT NOT NULL DEFAULT 0, -- the one River job that may write to the run
    beats         BIGINT NOT NULL DEFAULT 0, -- grows while that job's process lives
    furthest      BIGINT NOT NULL DEFAULT 0, -- the most steps behind any checkpoint
    crashes       BIGINT NOT NULL DEFAULT 0  -- processes lost since furthest last grew
);
CREATE UNIQUE INDEX runs_by_model ON runs (model_id, kind, part);
CREATE UNIQUE INDEX runs_by_evaluation ON runs (evaluation_id, part);
CREATE INDEX runs_by_status ON runs (status, job_id);

-- The path so far of an unfinished fit.
CREATE TABLE run_steps (
    run_id BIGINT NOT NULL REFERENCES runs ON DELETE CASCADE,
    step   BIGINT NOT NULL,
    data   TEXT NOT NULL, -- JSON
    PRIMARY KEY (run_id, step)
);

CREATE TABLE run_checkpoints (
    run_id BIGINT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    data   BYTEA NOT NULL
);

-- A model file with its whole path, or a split's result as JSON.
CREATE TABLE run_results (
    run_id BIGINT PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    data   BYTEA NOT NULL
);
