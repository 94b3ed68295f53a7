[ $# -eq 0 ] || is_month "$1" || fail "$1 is not a month such as 2024-03"
expenses "${1:-}" | while IFS=$tab read -r date cents category note; do
  echo "$date $(from_cents "$cents") $category${note:+ $note}"
done
