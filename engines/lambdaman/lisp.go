package lambdaman

import (
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/lisp"
)

// mainArguments counts the world and the ghosts' programs.
const mainArguments = 2

// compileLisp compiles an AI, with the accessors for the world added to the prelude.
func compileLisp(src match.Source, include match.Include) (*gcc.Program, vm.Diagnostics) {
	return lisp.Compile(src.Name, src.Data, lisp.Host{
		Arguments: mainArguments,
		Library:   match.Folder(resources.LambdaMan, "lambdaman/lisp"),
		Include:   include,
	})
}
