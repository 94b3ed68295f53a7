echo "shout() { tr '[:lower:]' '[:upper:]'; }" > lib/shout.sh
echo '. ./lib/shout.sh; test "$(echo abc | shout)" = ABC' > test/shout_test.sh
echo 'Added `shout` in lib/shout.sh.'
