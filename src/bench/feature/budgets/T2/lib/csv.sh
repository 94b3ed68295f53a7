# Reads the CSV that banks export. Only the last field, the note, may be quoted.
csv_header=date,amount,category,note
carriage_return=$(printf '\r')

# Takes the quotes off a field, and turns each doubled quote inside it into one.
unquote() {
  case $1 in
    \"*\")
      inner=${1#\"}
      printf '%s' "${inner%\"}" | sed 's/""/"/g'
      ;;
    \"*) return 1 ;;
    *) printf '%s' "$1" ;;
  esac
}

# Prints a row as the ledger stores it. If the row is wrong, it prints why and fails.
parse_row() {
  IFS=, read -r date amount category note <<ROW
$1
ROW
  if ! is_date "$date"; then
    echo "$date is not a date"
  elif ! cents=$(to_cents "$amount"); then
    echo "$amount is not an amount"
  elif ! is_category "$category"; then
    echo "$category is not a category"
  elif ! note=$(unquote "$note"); then
    echo "the note has no closing quote"
  else
    printf '%s\t%s\t%s\t%s\n' "$date" "$cents" "$category" "$note"
    return 0
  fi
  return 1
}

# Prints every row of a file as the ledger stores it, and stops at the first that is wrong.
parse_file() {
  number=0
  while IFS= read -r line || [ -n "$line" ]; do
    number=$((number + 1))
    line=${line%"$carriage_return"}
    if [ $number -eq 1 ]; then
      [ "$line" = "$csv_header" ] || fail "line 1: the header must be $csv_header"
    elif [ -n "$line" ]; then
      row=$(parse_row "$line") || fail "line $number: $row"
      printf '%s\n' "$row"
    fi
  done <"$1"
}
