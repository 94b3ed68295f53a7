. "$root/lib/budgets.sh"

case ${1:-} in
  set)
    [ $# -eq 3 ] || fail "usage: budget set CATEGORY AMOUNT"
    is_category "$2" || fail "a category has only small letters and hyphens"
    limit=$(to_cents "$3") || fail "$3 is not an amount such as 12.50"
    set_budget "$2" "$limit"
    ;;
  remove)
    [ $# -eq 2 ] || fail "usage: budget remove CATEGORY"
    [ -n "$(budget_of "$2")" ] || fail "$2 has no budget"
    remove_budget "$2"
    ;;
  list)
    budgets | while IFS=$tab read -r category limit; do
      echo "$category $(from_cents "$limit")"
    done
    ;;
  *)
    fail "usage: budget set, budget remove or budget list"
    ;;
esac
