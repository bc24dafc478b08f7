package neighbor

import (
	"context"
	"math"
	"slices"

	"graphmetric/igml/internal/parallel"
)

// Poll holds the nearest references of each query, ready to vote for any k up
// to the one that it was taken for.
type Poll struct {
	queries    merged
	ballots    []ballot
	classSizes []int
}

// ballot is the nearest references of one merged query.
type ballot struct {
	// blocs ascend by distance.
	blocs []bloc
	hits  []Hit
}

// bloc counts the references of one class at one distance.
type bloc struct {
	distance    float64
	class, rows int32
}

// Hit is a reference and its distance from a query.
type Hit struct {
	Row      int
	Distance float64
}

// Polls finds the k nearest references of each query, in each variant of the
// space. It keeps the rows of the first listed of them for Poll.Hits.
func (s *Space) Polls(ctx context.Context, k, listed, threads int) ([]*Poll, error) {
	polls := make([]*Poll, s.variants)
	for v := range polls {
		polls[v] = &Poll{queries: s.queries, ballots: make([]ballot, len(s.queries.first)), classSizes: s.points.classSizes}
	}
	type worker struct {
		scan    scanner
		nearest nearest
		blocs   []bloc
	}
	workers := make([]*worker, parallel.Threads(threads))
	err := parallel.For(ctx, threads, len(s.queries.first), func(id, query int) error {
		if workers[id] == nil {
			workers[id] = &worker{scan: s.newScanner(), nearest: nearest{points: s.points}}
		}
		w := workers[id]
		w.scan(query, func(variant int, d distances) {
			list := w.nearest.search(k, d)
			w.blocs = s.points.appendBlocs(w.blocs[:0], list)
			polls[variant].ballots[query] = ballot{slices.Clone(w.blocs), s.points.hits(list, listed)}
		})
		return nil
	})
	return polls, err
}

func (p *points) appendBlocs(blocs []bloc, list []found) []bloc {
	level := 0 // where the blocs at the current distance start
	for _, f := range list {
		if level < len(blocs) && blocs[level].distance != f.distance {
			level = len(blocs)
		}
		at := level
		for at < len(blocs) && blocs[at].class != p.class[f.point] {
			at++
		}
		if at == len(blocs) {
			blocs = append(blocs, bloc{distance: f.distance, class: p.class[f.point]})
		}
		blocs[at].rows += f.rows
	}
	return blocs
}

func (p *points) hits(list []found, most int) []Hit {
	var hits []Hit
	for _, f := range list {
		for _, row := range p.rows.at(f.point) {
			if len(hits) == most {
				return hits
			}
			hits = append(hits, Hit{int(row), f.distance})
		}
	}
	return hits
}

// Hits returns the nearest references of a query, nearest first.
func (p *Poll) Hits(query int) []Hit { return p.ballots[p.queries.of[query]].hits }

// Reach returns the greatest distance from a query to its nearest reference.
func (p *Poll) Reach() float64 {
	var reach float64
	for _, b := range p.ballots {
		reach = max(reach, b.blocs[0].distance)
	}
	return reach
}

// Outcome is the result of a vote, by query.
type Outcome struct {
	Class []int
	// Shares holds each class's share of the vote. Equal queries share a slice.
	Shares [][]float64
}

// Vote lets the k nearest references of each query vote. References that tie
// for the last places share the votes that are left. With byDistance, a vote
// counts from 1 for the nearest down to 1/k for the farthest, linearly in the
// root of the distance. Equal votes go to the class whose voters are nearer,
// then to the larger class, then to the first.
func (p *Poll) Vote(k int, byDistance bool) Outcome {
	classes := len(p.classSizes)
	shares := make([]float64, classes*len(p.ballots))
	winners := make([]int, len(p.ballots))
	remoteness := make([]float64, classes)
	for i, b := range p.ballots {
		votes := shares[i*classes : (i+1)*classes]
		clear(remoteness)
		b.tally(k, byDistance, votes, remoteness)
		winners[i] = p.winner(votes, remoteness)
	}
	out := Outcome{Class: make([]int, len(p.queries.of)), Shares: make([][]float64, len(p.queries.of))}
	for query, i := range p.queries.of {
		end := int(i+1) * classes
		out.Class[query], out.Shares[query] = winners[i], shares[end-classes:end:end]
	}
	return out
}

// tally adds up each class's share of the vote and its voters' distances.
func (b ballot) tally(k int, byDistance bool, votes, remoteness []float64) {
	voters, last, part := b.voters(k)
	var nearest, span float64
	if byDistance {
		nearest = math.Sqrt(voters[0].distance)
		span = math.Sqrt(last) - nearest
	}
	for _, v := range voters {
		weight := float64(v.rows)
		if v.distance == last {
			weight *= part
		}
		if span > 0 {
			weight *= 1 - (1-1/float64(k))*(math.Sqrt(v.distance)-nearest)/span
		}
		votes[v.class] += weight
		remoteness[v.class] += weight * v.distance
	}
	var total float64
	for _, v := range votes {
		total += v
	}
	for c := range votes {
		// Rounding makes shares that should be equal so, which ROC-AUC needs to see its ties.
		votes[c] = math.Round(votes[c]/total*1e12) / 1e12
	}
}

// voters returns the blocs that hold the k nearest rows, the distance of the
// last of them, and the part of a vote that each row at that distance has.
func (b ballot) voters(k int) (voters []bloc, last, part float64) {
	nearer, tied, end := 0, 0, 0
	for ; end < len(b.blocs); end++ {
		if d := b.blocs[end].distance; d != last {
			if nearer+tied >= k {
				break
			}
			nearer, tied, last = nearer+tied, 0, d
		}
		tied += int(b.blocs[end].rows)
	}
	return b.blocs[:end], last, min(1, float64(k-nearer)/float64(tied))
}

func (p *Poll) winner(votes, remoteness []float64) int {
	best := 0
	for c := 1; c < len(votes); c++ {
		var better bool
		switch {
		case votes[c] != votes[best]:
			better = votes[c] > votes[best]
		case math.Abs(remoteness[c]-remoteness[best]) > 1e-9*remoteness[best]:
			better = remoteness[c] < remoteness[best]
		default:
			better = p.classSizes[c] > p.classSizes[best]
		}
		if better {
			best = c
		}
	}
	return best
}
