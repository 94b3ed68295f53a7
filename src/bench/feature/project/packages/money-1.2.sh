# Converts between amounts such as 12.50 and whole cents.
to_cents() {
  case $1 in
    '' | .* | *[!0-9.]* | *.*.* | 0[0-9]*) return 1 ;;
    *.[0-9][0-9]) echo $((${1%.*} * 100 + 1${1#*.} - 100)) ;;
    *.*) return 1 ;;
    *) echo $(($1 * 100)) ;;
  esac
}

from_cents() {
  printf '%d.%02d' $(($1 / 100)) $(($1 % 100))
}
