// Terminode is a parallel simulator for wide-area mobile ad hoc networks. Start with
//
//	terminode run towns
package main

import "github.com/terminode-sim/terminode"

func main() { terminode.Main() }
