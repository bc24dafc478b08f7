// Package chem reads molecules from SMILES and molfiles, and writes patterns as SMARTS.
package chem

import (
	"errors"

	"graphmetric/igml/dataset"
)

// ParseSMILES reads one SMILES string.
func ParseSMILES(s string) (dataset.Graph, error) { return dataset.Graph{}, errors.ErrUnsupported }

// ParseMolfile reads one V2000 or V3000 block, from its title line to "M  END".
func ParseMolfile(lines []string) (dataset.Graph, error) {
	return dataset.Graph{}, errors.ErrUnsupported
}

// SMARTS writes a pattern as a SMARTS query.
func SMARTS(pattern dataset.Graph) string { return "" }
