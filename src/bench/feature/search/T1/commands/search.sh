[ $# -eq 1 ] || fail "usage: search TEXT"
found=$(expenses "" | while IFS=$tab read -r date cents category note; do
  if printf '%s\n' "$note" | grep -qi -e "$1"; then
    echo "$date $(from_cents "$cents") $category $note"
  fi
done)
[ -n "$found" ] || exit 1
echo "$found"
