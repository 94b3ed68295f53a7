# The expenses are lines of date, cents, category and note, with tabs between them.
home=${LEDGER_HOME:-$HOME/.ledger}
expenses_file=$home/expenses.tsv
tab=$(printf '\t')

is_month() {
  case $1 in
    [0-9][0-9][0-9][0-9]-0[1-9] | [0-9][0-9][0-9][0-9]-1[0-2]) return 0 ;;
  esac
  return 1
}

is_date() {
  is_month "${1%-[0-3][0-9]}" && [ ${#1} -eq 10 ]
}

is_category() {
  case $1 in
    '' | *[!a-z-]*) return 1 ;;
  esac
}

store_expense() {
  mkdir -p "$home"
  printf '%s\t%s\t%s\t%s\n' "$@" >>"$expenses_file"
}

# Prints the expenses whose date begins with $1, oldest first.
expenses() {
  [ ! -f "$expenses_file" ] || grep "^$1" "$expenses_file" | sort
}
