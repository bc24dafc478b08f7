package igml

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"time"

	"graphmetric/igml/internal/learn"
)

// checkpointInterval is the least time between checkpoints.
const checkpointInterval = time.Second

// checkpointer hands out checkpoints: a key that identifies the fit, then the
// archive of its steps so far.
type checkpointer struct {
	key  []byte
	save func([]byte)
	due  time.Time
}

// offer saves the model if a checkpoint is due. Large ones come less often, to
// take at most a twentieth of the time.
func (c *checkpointer) offer(m *Model) error {
	if time.Now().Before(c.due) {
		return nil
	}
	return c.saveScored(m)
}

// saveScored saves the model's steps, less a last one that a stop left unscored.
func (c *checkpointer) saveScored(m *Model) error {
	began, last := time.Now(), len(m.Path)-1
	if len(m.Split.Validation) > 0 && m.Path[last].Validation == nil {
		last--
	}
	if c.save == nil || last < 0 {
		return nil
	}
	m = m.at(last)
	m.Path, m.Stopped = m.Path[:last+1], nil
	var data bytes.Buffer
	data.Write(c.key)
	if err := m.WriteArchive(&data); err != nil {
		return err
	}
	c.save(data.Bytes())
	c.due = time.Now().Add(max(checkpointInterval, 20*time.Since(began)))
	return nil
}

// resume sets up checkpoints, and takes over the steps of the one given if it is
// of this fit. It returns the last of them, or nil.
func (r *trainer) resume() *learn.Step {
	if r.hooks.checkpoint == nil && r.hooks.resume == nil {
		return nil
	}
	r.saver = checkpointer{key: r.fitKey(), save: r.hooks.checkpoint, due: time.Now().Add(checkpointInterval)}
	archive, ok := bytes.CutPrefix(r.hooks.resume, r.saver.key)
	if !ok {
		return nil
	}
	saved, err := ReadModel(bytes.NewReader(archive))
	if err != nil || !saved.HasPath() {
		return nil
	}
	m := r.model
	m.LambdaMax, m.Path, m.groups = saved.LambdaMax, saved.Path, saved.groups
	for id, g := range m.groups {
		r.ids[keyOf(g)] = id
	}
	for _, step := range m.Path {
		r.reportStep(step)
	}
	last := m.Path[len(m.Path)-1]
	step := &learn.Step{Index: last.Step, LambdaMax: m.LambdaMax, Lambda: last.Lambda, Objective: last.Objective, RelativeGap: last.RelativeGap}
	for _, w := range last.Weights {
		g := m.groups[w.Group]
		step.Groups = append(step.Groups, &learn.Group{Column: g.column, Patterns: g.patterns})
		step.Weights = append(step.Weights, w.Each)
	}
	return step
}

// fitKey hashes all that the steps and their scores depend on.
func (r *trainer) fitKey() []byte {
	h := sha256.New()
	fmt.Fprintln(h, r.data.Kind, r.config.modelValues(), r.split.Train, r.split.Validation, r.model.neighbors)
	for _, p := range []*part{r.training, r.validation} {
		for i, record := range p.records {
			h.Write(binary.AppendUvarint(binary.AppendUvarint(nil, record.Fingerprint(r.data.Kind)), uint64(p.truth[i])))
		}
	}
	return h.Sum(nil)
}
