package limit

// Limits on what the command line asks for.
var (
	// Shards is as large as the largest job arrays that clusters allow.
	Shards = count(1_000_000, "the shards of one job")
)
