// Command fairbits turns biased random flips into exactly uniform bytes and integers.
package main

import (
	"os"

	"github.com/fairbits/fairbits/cmd/fairbits/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
