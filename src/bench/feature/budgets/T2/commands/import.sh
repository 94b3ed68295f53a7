. "$root/lib/csv.sh"

[ $# -eq 1 ] || fail "usage: import FILE"
[ -f "$1" ] || fail "there is no file $1"

# The whole file is read first, so that a wrong row leaves the ledger as it was.
rows=$(parse_file "$1")
imported=0
skipped=0
while IFS=$tab read -r date cents category note; do
  [ -n "$date" ] || continue
  if expenses "$date" | grep -qxF "$date$tab$cents$tab$category$tab$note"; then
    skipped=$((skipped + 1))
  else
    store_expense "$date" "$cents" "$category" "$note"
    imported=$((imported + 1))
  fi
done <<ROWS
$rows
ROWS
echo "imported $imported, skipped $skipped"
