. test/setup.sh

bank=$LEDGER_HOME/bank.csv
export_rows() {
  printf '%s\r\n' date,amount,category,note "$@" >"$bank"
}

export_rows '2024-03-01,12.50,food,"bread, ""rye"""' '2024-03-02,900,rent,'
assert_prints 'imported 2, skipped 0' ledger import "$bank"
assert_prints '2024-03-01 12.50 food bread, "rye"
2024-03-02 900.00 rent' ledger list

# The next export overlaps with the last one.
export_rows '2024-03-02,900,rent,' '2024-03-03,3,coffee,'
assert_prints 'imported 1, skipped 1' ledger import "$bank"

export_rows
assert_prints 'imported 0, skipped 0' ledger import "$bank"

# Nothing is stored from a file that has a wrong row.
export_rows '2024-04-01,5,food,' '2024-04-02,five,food,'
assert_prints 'ledger: line 3: five is not an amount' ledger import "$bank"
assert_prints '' ledger list 2024-04

export_rows '2024-04-01,5,food,"open'
assert_exits 2 ledger import "$bank"
echo 'when,how much' >"$bank"
assert_exits 2 ledger import "$bank"
assert_exits 2 ledger import "$LEDGER_HOME/missing.csv"
