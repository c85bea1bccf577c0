package difftree

// KeepAtMost makes the tree ask its blocks again for all but that many differences.
func (t *Tree) KeepAtMost(differences int) { t.room = differences }
