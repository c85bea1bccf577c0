package lang

// Locate is the body of LOCATE.
type Locate struct {
	File    Word    `parser:"@@"`
	Options Options `parser:"@@"`
}
