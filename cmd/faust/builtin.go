package main

import "github.com/spf13/cobra"

// addBuiltIns adds cobra's own commands now, to give them examples like the rest.
func addBuiltIns(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  faust help grade"
		case "completion":
			command.Example = "  faust completion bash > faust.bash"
			for _, shell := range command.Commands() {
				shell.Example = "  faust completion " + shell.Name()
			}
		}
	}
}
