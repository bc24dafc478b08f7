// Graphmetric learns interpretable distances between graphs, itemsets or
// sequences. Without arguments it serves the workbench; see "graphmetric --help".
package main

import (
	"os"

	"graphmetric/handlers/cli"
)

func main() { os.Exit(cli.Main()) }
