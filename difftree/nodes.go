package difftree

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/faust/logic"
	"example.com/faust/response"
)

// A Node is one subset of one level.
type Node struct {
	Level, Number int // both from 1
	// Vector is the subset's outputs in that level's test, in hexadecimal, the
	// first output highest. A digit with unknown bits is X, or its bits in
	// brackets. An unstable subset has AST instead.
	Vector string
	// Wrong are the outputs, from 0, that are the opposite of the good machine's in
	// that test. Unknown are those that are X where its are not.
	Wrong, Unknown []int32
	// Classes are the leaves under the node; the first is Tree.Classes()[FirstClass].
	Classes    [][]int
	FirstClass int
	Children   []*Node
	// Omitted counts the children that a View had no room for.
	Omitted int
}

// A View is a part of a tree. The zero value is all of it.
type View struct {
	First, Last int // levels; 0 means the tree's first, and its last
	Root        int // if not 0, only this node of level First
	// BranchesOnly leaves out each node that is an only child.
	BranchesOnly bool
	// MostNodes, if not 0, limits the view to about that many, from the top.
	MostNodes int
}

// mostChildren is how many children a node shows in a view of limited size.
const mostChildren = 3

// Nodes returns a root, of level 0, whose children are the view's first nodes.
// The source must give the responses that the tree was sorted by.
func (t *Tree) Nodes(ctx context.Context, view View, source response.Source) (*Node, error) {
	if view.Last == 0 {
		view.Last = t.Depth()
	}
	first := max(view.First, 1)
	if view.Last > t.Depth() || first > max(view.Last, 1) {
		return nil, fmt.Errorf("levels %d to %d are not in a tree of %d", first, view.Last, t.Depth())
	}
	classes, levels := t.arrange()
	root := &Node{Classes: classes}
	byLevel := map[int][]*Node{}
	room := view.MostNodes
	for queue := []*Node{root}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		level := n.Level + 1
		if n == root && (view.First > 0 || !view.BranchesOnly) {
			level = first
		} else if view.BranchesOnly {
			level = n.nextSplit(levels)
		}
		if level > view.Last {
			continue
		}
		n.Children = n.split(level, levels)
		if n == root && view.Root != 0 {
			if view.Root < 0 || view.Root > len(n.Children) {
				return nil, fmt.Errorf("level %d has no node %d", level, view.Root)
			}
			n.Children = n.Children[view.Root-1 : view.Root]
		}
		if view.MostNodes > 0 {
			room = n.limit(room)
		}
		byLevel[level] = append(byLevel[level], n.Children...)
		queue = append(queue, n.Children...)
	}
	for level, nodes := range byLevel {
		number(nodes, level, levels)
	}
	return root, t.readVectors(ctx, byLevel, source)
}

// nextSplit returns a level past any tree if the node is a leaf.
func (n *Node) nextSplit(levels []int) int {
	if len(n.Classes) == 1 {
		return 1<<31 - 1
	}
	return slices.Min(levels[n.FirstClass+1 : n.FirstClass+len(n.Classes)])
}

func (n *Node) split(level int, levels []int) (children []*Node) {
	start := 0
	for i := 1; i <= len(n.Classes); i++ {
		if i == len(n.Classes) || levels[n.FirstClass+i] <= level {
			children = append(children, &Node{Level: level, Classes: n.Classes[start:i], FirstClass: n.FirstClass + start})
			start = i
		}
	}
	return children
}

// limit drops the children that do not fit, and returns the room left.
func (n *Node) limit(room int) int {
	shown := len(n.Children)
	if shown > mostChildren+1 {
		shown = mostChildren
	}
	if shown > room {
		shown = 0
	}
	n.Children, n.Omitted = n.Children[:shown], len(n.Children)-shown
	return room - shown - min(n.Omitted, shown, 1)
}

func number(nodes []*Node, level int, levels []int) {
	slices.SortFunc(nodes, func(a, b *Node) int { return a.FirstClass - b.FirstClass })
	count, class := 0, 0
	for _, n := range nodes {
		for ; class <= n.FirstClass; class++ {
			if levels[class] <= level {
				count++
			}
		}
		n.Number = count
	}
}

// readVectors plays the tests again, for one machine of each node.
func (t *Tree) readVectors(ctx context.Context, byLevel map[int][]*Node, source response.Source) error {
	maps.DeleteFunc(byLevel, func(_ int, nodes []*Node) bool { return len(nodes) == 0 })
	lastNeeded, played := make([]int, len(t.sorted)), 0
	for level, nodes := range byLevel {
		for _, n := range nodes {
			lastNeeded[n.Classes[0][0]] = max(lastNeeded[n.Classes[0][0]], level)
		}
	}
	deepest := slices.Max(lastNeeded)
	if deepest == 0 {
		return nil
	}
	var differences []response.Difference
	values := make([]logic.Value, t.outputs)
	return source.Blocks(ctx, func(m int) bool { return lastNeeded[m] > played }, func(b response.Block) bool {
		first, count := b.Span()
		for test := range count {
			for _, n := range byLevel[first+test+1] {
				m := n.Classes[0][0]
				n.Vector = "AST"
				if b.Outcome(m).Unstable>>test&1 == 0 {
					differences = b.Differences(m, differences[:0])
					n.Vector = hexadecimal(outputsIn(values, test, b.Good(), differences))
					n.noteDifferences(test, differences)
				}
			}
		}
		played = first + count
		return played < deepest
	})
}

func (n *Node) noteDifferences(test int, differences []response.Difference) {
	for _, d := range differences {
		if d.Unknown>>test&1 == 1 {
			n.Unknown = append(n.Unknown, d.Output)
		} else if d.Flipped>>test&1 == 1 {
			n.Wrong = append(n.Wrong, d.Output)
		}
	}
}

func outputsIn(values []logic.Value, test int, good []logic.Word, differences []response.Difference) []logic.Value {
	for o := range values {
		values[o] = good[o].At(test)
	}
	for _, d := range differences {
		values[d.Output] ^= logic.Value(d.Flipped >> test & 1)
		if d.Unknown>>test&1 == 1 {
			values[d.Output] = logic.X
		}
	}
	return values
}

func hexadecimal(values []logic.Value) string {
	var b strings.Builder
	for len(values) > 0 {
		bits := values[:(len(values)-1)%4+1]
		values = values[len(bits):]
		digit, unknowns := 0, 0
		for _, v := range bits {
			digit, unknowns = digit<<1|int(v&1), unknowns+int(v/logic.X)
		}
		switch unknowns {
		case 0:
			b.WriteByte("0123456789ABCDEF"[digit])
		case len(bits):
			b.WriteByte('X')
		default:
			b.WriteByte('[')
			for _, v := range bits {
				b.WriteString(v.String())
			}
			b.WriteByte(']')
		}
	}
	return b.String()
}
