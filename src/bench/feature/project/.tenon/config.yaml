tenon: 1
gates: ["sh scripts/lint", "sh scripts/test"]
worktree:
  setup: sh scripts/install
  locks: [packages.lock]
