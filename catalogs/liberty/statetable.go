package liberty

import (
	"errors"
	"fmt"
	"strings"

	"example.com/faust/internal/limit"
)

// An action is what a statetable does at one combination of its inputs.
type action uint8

const (
	holds action = iota
	loads0
	loads1
)

// A tableRow has a token for each input, then for the state and the next state.
type tableRow []string

// latchOf reads a statetable of one node and no edges as a latch.
func latchOf(table *group) (State, error) {
	inputs, nodes := strings.Fields(table.arg(0)), strings.Fields(table.arg(1))
	if len(nodes) != 1 {
		return State{}, fmt.Errorf("has %d nodes, and not one", len(nodes))
	}
	if err := limit.StatetableInputs.Check(len(inputs)); err != nil {
		return State{}, fmt.Errorf("is %w", err)
	}
	rows, err := tableRows(table.get("table"), len(inputs)+2)
	if err != nil {
		return State{}, err
	}
	actions := make([]action, 1<<len(inputs))
	for i := range actions {
		switch nextState(rows, i) + " " + nextState(rows, i|len(actions)) {
		case "L L":
			actions[i] = loads0
		case "H H":
			actions[i] = loads1
		case "L H":
		default:
			return State{}, errors.New("toggles, or leaves the next state open")
		}
	}
	open := sumOfProducts(inputs, func(i int) bool { return actions[i] != holds })
	data := withoutClock(actions)
	return State{Name: nodes[0], Latch: true, Clock: open, Data: sumOfProducts(inputs, func(i int) bool { return data[i] == loads1 })}, nil
}

// tableRows writes a row with L/H and H/L as the two that it stands for.
func tableRows(text string, width int) (rows []tableRow, err error) {
	first, second := strings.NewReplacer("L/H", "L", "H/L", "H"), strings.NewReplacer("L/H", "H", "H/L", "L")
	for line := range strings.SplitSeq(strings.ToUpper(strings.ReplaceAll(text, ":", " ")), ",") {
		row := strings.Fields(first.Replace(line))
		switch {
		case len(row) == 0:
		case strings.ContainsAny(line, "RF"):
			return nil, errors.New("has clock edges, and the cell no ff group")
		case len(row) != width:
			return nil, errors.New("has a row of the wrong length")
		default:
			rows = append(rows, row, strings.Fields(second.Replace(line)))
		}
	}
	return rows, nil
}

// nextState follows the first row that matches. Bit i of values is column i.
func nextState(rows []tableRow, values int) string {
	level := func(column int) string { return []string{"L", "H"}[values>>column&1] }
	for _, row := range rows {
		column, last := 0, len(row)-1
		for column < last && (row[column] == "-" || row[column] == level(column)) {
			column++
		}
		switch {
		case column < last:
		case row[last] == "N":
			return level(last - 1)
		default:
			return row[last]
		}
	}
	return "X"
}

// withoutClock fills in what a closed latch would load, so that its data
// depends on no input that only opens it.
func withoutClock(actions []action) []action {
	data := append([]action(nil), actions...)
	for bit := 1; bit < len(data); bit *= 2 {
		matters := false
		for i, a := range data {
			matters = matters || a|data[i^bit] == loads0|loads1
		}
		for i := 0; i < len(data) && !matters; i++ {
			data[i] |= data[i^bit]
		}
	}
	return data
}

func sumOfProducts(inputs []string, isOne func(values int) bool) string {
	var sum strings.Builder
	sum.WriteString("0")
	for values := range 1 << len(inputs) {
		if !isOne(values) {
			continue
		}
		sum.WriteString("+1")
		for i, input := range inputs {
			sum.WriteString([]string{"*!", "*"}[values>>i&1] + input)
		}
	}
	return sum.String()
}
