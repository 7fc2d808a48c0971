package cli

type solveCommand struct {
	Connect4 solveConnect4Command `cmd:"" name:"connect4" help:"Print the exact score of 7x6 positions, one per line."`
	TacTix   solveTactixCommand   `cmd:"" name:"tactix" help:"Print the nimsum of a PBM board."`
}
