# Bash completion for rx406, rx406d and tx406, made from their --help.
# shellcheck shell=bash

# Prints a command's options and subcommands, each with the argument that it takes.
_rx406_words() {
    case $1 in
    # @WORDS@
    *) ;;
    esac
}

_rx406() {
    local command=${1##*/} current=$2 previous=$3 word argument
    local -a words=()
    COMPREPLY=()
    [[ $command == rx406 && $COMP_CWORD -gt 1 ]] && command+=" ${COMP_WORDS[1]}"
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    while read -r word argument; do
        if [[ $word == "$previous" && -n $argument ]]; then
            [[ $argument == *'|'* ]] || return 0
            read -ra words <<<"${argument//|/ }"
            break
        fi
        [[ $word == --* && $current == -* || $word != -* ]] && words+=("$word")
    done < <(_rx406_words "$command")
    mapfile -t COMPREPLY < <(compgen -W "${words[*]}" -- "$current")
}

# Where nothing above fits, a file's name does.
complete -o default -F _rx406 rx406 rx406d tx406
