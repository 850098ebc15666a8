# awk -f includes.awk layers.txt SOURCE...: prints each include that the table forbids.

# The innermost folder of the table that holds `path`, or "".
function folder_of(path) {
    while (sub(/\/?[^\/]*$/, "", path) && path != "" && !(path in layer)) {}
    return path
}
function complain(why) { print FILENAME ":" FNR ": " why; status = 1 }

NR == FNR {
    if ($1 ~ /^[0-9]+$/) layer[$2] = $1 + 0
    for (i = 3; i <= NF && $1 != "#"; i++) {
        if ($1 == "only") users[$2] = users[$2] (i > 3 ? "|" : "") $i
        else same_layer[$2, $i]
    }
    next
}
FNR == 1 && (from = folder_of(FILENAME)) == "" { complain("its folder is in no layer") }
from != "" && /^[ \t]*#[ \t]*include/ {
    split($0, words, /[<">]/)
    to = folder_of(header = words[2])
    if (to == "" && /include[ \t]*"/) complain(header " is in no layer; name it from the root")
    if (to != "" && to != from && layer[to] >= layer[from] && !((from, to) in same_layer))
        complain(from " may not include " to)
    for (pattern in users)
        if (header ~ pattern && FILENAME !~ "^(" users[pattern] ")/")
            complain("only " users[pattern] " may include " header)
}
END { exit status }
