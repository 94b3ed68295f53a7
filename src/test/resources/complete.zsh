# Types $1 and a tab into a real zsh, and prints what it offers, one a line.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'fpath=($SIDE $fpath); autoload -U compinit; compinit -u -D'
zpty -w shell 'compadd() { local -a found; [[ ${@[1,(i)(-|--)]} == *-[OAD]\ * ]] || { builtin compadd -O found "$@"; print -l -- $found >>$SIDE/offered }; builtin compadd "$@" }'
zpty -w shell 'comppostfuncs=(exit); : >$SIDE/offered'
zpty -w -n shell "$1"$'\t'
while zpty -r shell line; do :; done
sort -u $SIDE/offered
