package liberty

import (
	"errors"
	"fmt"
	"strings"
)

const maxTableInputs = 8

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
	if len(nodes) != 1 || len(inputs) > maxTableInputs {
		return State{}, fmt.Errorf("has more than one node, or more than %d inputs", maxTableInputs)
	}
	rows, err := tableRows(table.get("table"), len(inputs)+2)
	if err != nil {
		return State{}, err
	}
	actions := make([]action, 1<<len(inputs))
	for i := range actions {
		switch nextState(rows, i) + nextState(rows, i|len(actions)) {
		case "LL":
			actions[i] = loads0
		case "HH":
			actions[i] = loads1
		case "LH":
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
		matches, last := true, len(row)-1
		for column, token := range row[:last] {
			matches = matches && (token == "-" || token == level(column))
		}
		if matches && row[last] == "N" {
			return level(last - 1)
		} else if matches {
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
	sum := "0"
	for values := range 1 << len(inputs) {
		if isOne(values) {
			sum += "+1"
			for i, input := range inputs {
				sum += []string{"*!", "*"}[values>>i&1] + input
			}
		}
	}
	return sum
}
