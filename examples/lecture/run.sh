#!/bin/sh
# The lecture's worked examples, each by the `tolmach` command. Its path may be the first argument.
set -eu
tolmach=$(command -v "${1:-tolmach}")
tolmach=$(cd "$(dirname "$tolmach")" && pwd)/$(basename "$tolmach")
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
cd "$folder"

lines() { printf '%s\n' "$@"; }

# A bigram model. Its arguments are every word's log10 probability, and then bigrams after theirs.
arpa() {
    unigram=$1 && shift
    words=$(lines "$@" '0 <s> </s>' '0 <unk>' | cut -d ' ' -f 2- | tr ' ' '\n' | sort -u)
    lines '\data\' "ngram 1=$(lines "$words" | grep -c .)" "ngram 2=$#" '' '\1-grams:'
    lines "$words" | while read -r word; do printf '%s\t%s\t0\n' "$unigram" "$word"; done
    lines '' '\2-grams:'
    lines "$@" | while read -r log bigram; do printf '%s\t%s\n' "$log" "$bigram"; done
    lines '' '\end\'
}

echo '# The noisy channel: P(S|E) P(E) of each candidate'
lines 'what hunger have i ||| 1.4e-5' 'hungry i am so ||| 1.0e-6' 'i am so hungry ||| 1.0e-6' \
    'have i that hunger ||| 2.0e-5' | sed 's/^/que hambre tengo yo ||| /' > table
# Each sentence's probability is on its first word, and every other word has the probability 1.
arpa 0 '-6 <s> what' '-5.853872 <s> hungry' '-4 <s> i' '-6.008774 <s> have' '0 am so' '0 that hunger' > channel.arpa
lines '[feature]' UnknownWordPenalty 'PhraseDictionaryMemory name=Table num-features=1 path=table' \
    'KENLM name=LM path=channel.arpa order=2' '[weight]' 'UnknownWordPenalty0= 1' 'Table= 1' 'LM= 1' > moses.ini
echo 'que hambre tengo yo' | "$tolmach" translate -q -m moses.ini --n-best 4 |
    awk -F ' [|][|][|] ' '{ printf "%s: %.2e\n", $2, exp($4) }'

echo; echo '# The alignment a = (0, 3, 0, 1, 4, 5, 6, 6, 6)'
echo 'e1 e2 e3 e4 e5 e6 ||| f1 f2 f3 f4 f5 f6 f7 f8 f9' > pair
echo '2-1 0-3 3-4 4-5 5-6 5-7 5-8' > links
"$tolmach" show -q pair --alignment links

echo; echo '# IBM Model 1: t(f | house) after each round of EM'
lines 'blue house ||| maison bleue' 'the house ||| la maison' > pairs
for rounds in 1 2; do
    "$tolmach" align -q pairs --textbook --model ibm1 --direction forward -I $rounds --table t > /dev/null
    grep '^house' t | sed "s/^house/$rounds/"
done

echo; echo '# The phrase pairs that are consistent with a word alignment'
echo 'maria no dió una bofetada a la bruja verde ||| mary did not slap the green witch' > pair
echo '0-0 1-1 1-2 2-3 3-3 4-3 5-4 6-4 7-6 8-5' > links
"$tolmach" phrases extract -q pair --alignment links --max-length 9 -o phrases
awk -F ' [|][|][|] ' '{ print $1 " = " $2 }' phrases/phrase-table

# The slides give these steps but no probabilities, so both models are made up to rank them so.
echo; echo '# Greedy decoding'
for pair in bien:well entendu:heard ,:, il:it parle:talking une:a belle:beautiful victoire:victory; do
    lines "${pair%:*} ||| ${pair#*:}" "${pair%:*} ||| ${pair#*:}" "${pair%:*} d' ||| ${pair#*:}"
done > words
for pair in bien:quite entendu:naturally entendu:understood il:he parle:talks "d':about" belle:great; do
    lines "${pair%:*} ||| ${pair#*:}" "autre ||| ${pair#*:}"
done >> words
arpa -99 '-1 <s> well' '-1 <s> quite' '-26 well heard' '-6 well understood' '-1 quite naturally' \
    '-1 heard ,' '-1 understood ,' '-1 naturally ,' '-11 , it' '-1 , he' '-41 it talking' '-41 he talking' \
    '-1 it talks' '-1 he talks' '-12 talking a' '-12 talks a' '-1 talking about' '-1 talks about' '0 about a' \
    '-39 a beautiful' '-1 a great' '-1 beautiful victory' '-1 great victory' '-1 victory </s>' > greedy.arpa
"$tolmach" train -q words --tokenized --recipe lecture --lm greedy.arpa -o model
echo "bien entendu , il parle d' une belle victoire" | "$tolmach" translate -q -m model --trace

score() {
    flags=$1 && lines "$2" > candidate && shift 2
    references=
    for reference; do references="$references reference$#" && lines "$reference" > "reference$#" && shift; done
    "$tolmach" score candidate $references $flags | sed 's/  nrefs.*//'
}

echo; echo '# Word error rate'
score '--metric wer' 'how understand a speech' 'how to recognize speech'

# In the long sentences a letter stands for each word.
echo; echo '# BLEU: the two long candidates, "of the", and "the" seven times'
by_letters='--tokenize char --order 2 --smooth none --details'
for candidate in abcdefrhgijuDioyin abeEiFlGiHIgnJ yi; do
    score "$by_letters" $candidate abcdefghgijklmno abipqrsijtuvwxyin abizdAiBuemiCyin
done
score "$by_letters" aaaaaaa abcdae fcgbhae

echo; echo '# BLEU of order 2'
score '--order 2 --details' 'I fear David' 'I am afraid Dave' 'I am scared Dave' 'I have fear David'
