# The budgets are lines of category and cents, with a tab between them, in order of category.
budgets_file=$home/budgets.tsv

budgets() {
  [ ! -f "$budgets_file" ] || cat "$budgets_file"
}

# Prints a category's limit in cents, or nothing if it has none.
budget_of() {
  budgets | while IFS=$tab read -r name limit; do
    [ "$name" != "$1" ] || echo "$limit"
  done
}

other_budgets() {
  budgets | grep -v "^$1$tab" || true
}

# Replaces the file in one step, so that an interruption leaves the old budgets.
save_budgets() {
  mkdir -p "$home"
  sort >"$budgets_file.new"
  mv "$budgets_file.new" "$budgets_file"
}

set_budget() {
  {
    other_budgets "$1"
    printf '%s\t%s\n' "$1" "$2"
  } | save_budgets
}

remove_budget() {
  other_budgets "$1" | save_budgets
}
