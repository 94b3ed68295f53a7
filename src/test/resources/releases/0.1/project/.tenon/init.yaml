# What `tenon init` did here. `tenon init --remove` goes by it.
tenon: 1
created: ["AGENTS.md"]
declined: ["merge-driver"]
