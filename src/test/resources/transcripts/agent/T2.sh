cat > greet <<'END'
. ./lib/hello.sh
. ./lib/shout.sh
case $1 in
  --shout) hello "$2" | shout ;;
  *) hello "$1" ;;
esac
END
echo 'test "$(sh greet --shout Ada)" = "HELLO, ADA!"' > test/flag_test.sh
echo 'greet now takes --shout.'
