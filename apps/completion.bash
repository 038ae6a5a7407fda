# SPDX-License-Identifier: GPL-3.0-or-later
# Bash completion for weaksignal. It asks the command itself.

_weaksignal() {
    local command=$1 word=$2 previous=$3 choices='' mode=() i
    for ((i = 2; i < COMP_CWORD - 1; i++)); do
        [[ ${COMP_WORDS[i]} == --mode || ${COMP_WORDS[i]} == -m ]] && mode=(--mode "${COMP_WORDS[i + 1]}")
    done
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$command" --help | awk '$1 == "weaksignal" { print $2 }' | sort -u)"
    elif [[ $previous == --mode || $previous == -m ]]; then
        choices=$("$command" modes | awk '{ print $1 }')
    elif [[ $previous == --depth ]]; then
        choices='fast normal deep'
    elif [[ $word == -* ]]; then
        choices="--help $("$command" "${COMP_WORDS[1]}" "${mode[@]}" --help 2>/dev/null |
            sed -nE 's/^  (-. \[ )?(--[a-z0-9-]+).*/\2/p' | sort -u)"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _weaksignal weaksignal
