package recast_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/internal/testkit"
	"example.com/faust/logic"
	"example.com/faust/patterns"
)

func runTool(t *testing.T, dir, tool string, args ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("outside tools take long")
	}
	if _, err := exec.LookPath(tool); err != nil {
		testkit.Missing(t, "this needs "+tool)
	}
	command := exec.CommandContext(t.Context(), tool, args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", tool, args, err, output)
	}
	return string(output)
}

func save(t *testing.T, dir, name, text string) {
	testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func TestABCProvesTheFormsEqual(t *testing.T) {
	dir, script, r := t.TempDir(), "", rand.New(rand.NewPCG(1, 1))
	const circuits = 12
	for i := range circuits {
		c := testkit.RandomCircuit(t, r, testkit.Shape{Gates: 40, Storage: true, Options: circuit.Options{Scan: true}})
		if repeated := c.Warnings() != nil; repeated { // ABC takes no output twice
			c = testkit.Must(c.Observing([]string{"OUTPUTS"}))(t)
		}
		for _, f := range forms {
			save(t, dir, fmt.Sprint(i, f.extension), f.text(t, c))
		}
		script += fmt.Sprintf("cec -n %d.bench %[1]d.blif; cec -n %[1]d.blif %[1]d.v; ", i)
	}
	if output := runTool(t, dir, "berkeley-abc", "-c", script); strings.Count(output, "Networks are equivalent") != 2*circuits {
		t.Error(output)
	}
}

// everyStore has flip-flops on both edges with each kind of control, and a latch. No
// gate stands before a clock or a control, where an event simulator would see glitches.
func everyStore(t *testing.T) *circuit.Circuit {
	ref := func(name string) circuit.Ref { return circuit.Ref{Name: name} }
	b := circuit.NewBuilder("stores", "", circuit.Options{})
	for _, name := range []string{"ck", "d", "s", "r"} {
		b.Input(ref(name))
	}
	for i, def := range []circuit.StorageDef{
		{}, {Start: logic.One}, {Reset: ref("r"), Start: logic.One}, {Set: ref("s")}, {Latch: true, Start: logic.One},
		{Set: ref("s"), Reset: ref("r")}, {Set: ref("s"), Reset: ref("r"), SetWins: true}, {FallingEdge: true},
	} {
		def.Name, def.Clock, def.Data, def.Declared = ref(fmt.Sprintf("q[%d]", 7-i)), ref("ck"), ref("d"), true
		b.Storage(def)
		b.Output(def.Name)
	}
	b.Gate(circuit.GateDef{Name: ref("y"), Function: catalogs.MUX, Inputs: []circuit.Ref{ref("d"), ref("q[0]"), ref("q[1]")}})
	b.Output(ref("y"))
	return testkit.Must(b.Build())(t)
}

// oneAtATime makes steps that each change one input, from all 0 but the clock.
func oneAtATime(t *testing.T, c *circuit.Circuit, count int) *patterns.Set {
	r, set := rand.New(rand.NewPCG(1, 1)), patterns.New(len(c.Inputs()))
	row := make([]logic.Value, set.Width())
	for range count {
		testkit.Check(t, set.Append(row))
		row[r.IntN(len(row))] ^= logic.One
	}
	return set
}

// checkInIcarus runs a module whose ports are connected as given, to the buses in and out.
func checkInIcarus(t *testing.T, dir, file, instance string, c *circuit.Circuit, tests *patterns.Set) {
	t.Helper()
	bench := fmt.Sprintf("module tb; reg [0:%d] in = 0; wire [0:%d] out; reg clk = 0;\n%s;\ninitial begin\n", len(c.Inputs())-1, len(c.Outputs())-1, instance)
	want := ""
	for test, response := range testkit.Simulate(c, nil, tests, 8) {
		bench += "in = 'b"
		for i := range tests.Width() {
			bench += tests.At(test, i).String()
		}
		bench += "; #1 $display(\"%b\", out); clk = 1; #1 clk = 0;\n"
		want += strings.NewReplacer("[", "", "]", "", " ", "").Replace(fmt.Sprintln(response.Outputs))
	}
	save(t, dir, "tb.v", bench+"end endmodule\n")
	runTool(t, dir, "iverilog", "-o", "tb", "tb.v", file)
	got := strings.Fields(runTool(t, dir, "vvp", "tb"))
	for test, row := range strings.Fields(want) {
		if len(got) != tests.Len() || got[test] != row {
			t.Fatalf("%s gives %v, and test %d should give %s", file, got[:min(test+1, len(got))], test+1, row)
		}
	}
}

func TestIcarusAndYosysAgree(t *testing.T) {
	dir, c := t.TempDir(), everyStore(t)
	save(t, dir, "stores.blif", forms[1].text(t, c))
	save(t, dir, "stores.v", forms[2].text(t, c))
	save(t, dir, "odd.v", forms[2].text(t, awkward(t)))
	save(t, dir, "odd.blif", forms[1].text(t, awkward(t)))
	runTool(t, dir, "yosys", "-q", "-p", "read_verilog odd.v; design -reset; read_blif odd.blif; design -reset; "+
		"read_verilog stores.v; proc; check -assert; design -reset; read_blif stores.blif; check -assert")
	runTool(t, dir, "iverilog", "-g2012", "-o", "odd", "odd.v")
	checkInIcarus(t, dir, "stores.v", "stores dut(in[0], in[1], in[2], in[3], out[0:7], out[8])", c, oneAtATime(t, c, 300))

	c = testkit.Bench(t, "INPUT(a)\nINPUT(b)\nOUTPUT(p)\nOUTPUT(q)\np = DFF1(n)\nq = DFF(p)\nn = LUT 0x96 (a, b, q)", circuit.Options{})
	tests := testkit.RandomPatterns(t, rand.New(rand.NewPCG(1, 1)), c, 50, false)
	save(t, dir, "test.v", forms[2].text(t, c))
	checkInIcarus(t, dir, "test.v", "test dut(clk, in[0], in[1], out[0], out[1])", c, tests)
}
