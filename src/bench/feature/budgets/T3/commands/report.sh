. "$root/lib/budgets.sh"

check=
if [ "${1:-}" = --check ]; then
  check=yes
  shift
fi
[ $# -eq 1 ] || fail "usage: report [--check] MONTH"
is_month "$1" || fail "$1 is not a month such as 2024-03"
month=$1

# The categories that have expenses in the month, or a budget.
categories() {
  {
    expenses "$month" | cut -f 3
    budgets | cut -f 1
  } | sort -u
}

spent_on() {
  expenses "$month" | {
    sum=0
    while IFS=$tab read -r _ cents name _; do
      [ "$name" != "$1" ] || sum=$((sum + cents))
    done
    echo $sum
  }
}

total=0
over=
for category in $(categories); do
  spent=$(spent_on "$category")
  limit=$(budget_of "$category")
  total=$((total + spent))
  line="$category $(from_cents "$spent")"
  if [ -n "$limit" ]; then
    line="$line of $(from_cents "$limit")"
    if [ "$spent" -gt "$limit" ]; then
      line="$line OVER"
      over=yes
    fi
  fi
  echo "$line"
done
echo "total $(from_cents $total)"

[ -z "$check" ] || [ -z "$over" ] || exit 1
