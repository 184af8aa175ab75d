# shellcheck shell=bash
# Completion for braidfold's programs. It asks --help, so it always fits them.
# Where it offers nothing, bash completes file names.
_braidfold() {
    local program=${1/#\~\//$HOME/} word=$2 command=() words=""
    [[ ${program##*/} == braidfold ]] && ((COMP_CWORD > 1)) && command=("${COMP_WORDS[1]}")

    if [[ ${program##*/} == braidfold ]] && ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p')"
        words+=" --help --version"
    elif [[ $word == -* ]]; then
        words=$("$program" "${command[@]}" --help 2> /dev/null |
            sed -n '/^Options:/,$s/^  \(-., \)\?\(--[a-z-]*\).*/\2/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _braidfold braidfold braidfold-gather bp2bistruc
