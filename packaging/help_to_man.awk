# Turns the output of --help into a man page. Variables: page, job, version, see_also.
function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return "\\&" text
}

function section(title, body) {
    if (body != "")
        printf ".SH %s\n%s", title, body
}

/^(Example|Options|Commands):$/ { part = $0; next }
/^Usage: / { synopsis = roff(substr($0, 8)) "\n"; next }
/^$/ { part = ""; pause = about == "" ? "" : ".PP\n"; next }

part == "" { about = about pause roff($0) "\n"; pause = ""; next }
part == "Example:" { example = example roff(substr($0, 3)) "\n"; next }

# An entry of a list has its name two blanks in, and at least two blanks before its text.
/^  [^ ]/ {
    $0 = substr($0, 3)
    end = index($0 "  ", "  ")
    list[part] = list[part] ".TP 4\n\\fB" roff(substr($0, 1, end - 1)) "\\fR\n"
    $0 = substr($0, end)
}
sub(/^ +/, "") { list[part] = list[part] roff($0) "\n" }

END {
    printf ".TH %s 1 \"\" \"braidfold %s\"\n.nh\n.ad l\n", toupper(page), version
    section("NAME", page " \\- " job "\n")
    section("SYNOPSIS", synopsis)
    section("DESCRIPTION", about)
    section("EXAMPLE", ".nf\n" example ".fi\n")
    section("COMMANDS", list["Commands:"])
    section("OPTIONS", list["Options:"])
    section("\"EXIT STATUS\"", "0 when done, 1 for bad input or a failure, 2 for wrong usage.\n")
    section("\"SEE ALSO\"", see_also "\n.PP\nThe manual is in share/doc/braidfold.\n")
}
