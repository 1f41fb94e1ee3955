# Given the words up to the cursor, sets `choices`, and `files` if a file would do too.
_planescope_choices() {
  [ -n "${ZSH_VERSION-}" ] && emulate -L ksh
  local program=$1 command=window flag= first= place=0
  shift
  [[ $# -gt 1 && " $(_planescope_list commands) " == *" $1 "* ]] && command=$1 && shift
  local valued=" $(_planescope_list "valued $command") "

  # Find the flag whose value is being typed, or else which argument it is.
  while [[ $# -gt 1 ]]; do
    if [[ -n $flag && $1 != --* ]]; then
      flag=
    elif [[ $1 == -?* ]]; then
      flag=${1/#--[ab]-/--}
      [[ $valued == *" $flag "* ]] || flag=
    else
      [[ $place == 0 ]] && first=$1
      place=$((place + 1))
    fi
    shift
  done
  local word=$1 kind
  if [[ $word == --*=* ]]; then
    flag=${word%%=*}
    flag=${flag/#--[ab]-/--}
    word=${word#*=}
  fi

  if [[ $command == compare && $word == --[ab]-* ]]; then
    kind=$(_planescope_list 'one-sided flags')
  elif [[ $word == -* ]]; then
    kind=$(_planescope_list "flags $command")
  elif [[ -n $flag ]]; then
    kind=$(_planescope_list "$flag")
  elif [[ $command == window && $place == 0 ]]; then
    kind="$(_planescope_list commands) @cameras @else-files"
  elif [[ $command == window ]]; then
    kind='@cameras @files'
  else
    kind=$(_planescope_list "argument $command $place")
  fi

  choices= files=
  for kind in $kind; do
    case $kind in
      @files) files=too ;;
      @else-files) files=else ;;
      @formats) [[ $word == *:* ]] && choices+=" $(_planescope_list 'prefixed formats')" || choices+=" $(_planescope_list formats)" ;;
      @cameras)
        choices+=' virtual'
        [[ $word == virtual* ]] && choices+=" $(_planescope_list faults)"
        _planescope_nodes /dev/video*
        [[ $word == /dev/v4l* ]] && _planescope_nodes /dev/v4l/by-id/* /dev/v4l/by-path/*
        ;;
      @pipelines) _planescope_nodes /dev/media* /dev/v4l-subdev* ;;
      # Only a local camera is asked, since ssh may want a password.
      @controls)
        [[ $first == /dev/v* || $first == virtual* ]] &&
          choices+=" $(timeout 3 "$program" controls "$first" 2>/dev/null | sed -n 's/^  \([a-z0-9_]*\) .*/\1=/p')"
        ;;
      *) choices+=" $kind" ;;
    esac
  done
  # The rest of /dev holds no pictures.
  [[ -n $files && $word == /dev/[mv]* ]] && files=else
  return 0
}

_planescope_nodes() {
  local node
  for node in "$@"; do
    [[ -e $node && $node != *[!-A-Za-z0-9_/.:+]* ]] && choices+=" $node"
  done
}

_planescope_words() {
  local words=() piece isJoined= choices files i
  # bash breaks virtual:frozen, --size=2x2 and pi@board into pieces.
  for ((i = 0; i <= COMP_CWORD; i++)); do
    piece=${COMP_WORDS[i]-}
    if [[ $piece == [:=@] || -n $isJoined ]]; then words[${#words[@]} - 1]+=$piece; else words+=("$piece"); fi
    [[ $piece == [:=@] ]] && isJoined=yes || isJoined=
  done
  _planescope_choices "${words[@]}"

  local word=${words[${#words[@]} - 1]}
  [[ -n $isJoined ]] && piece=
  [[ $word == --*=* ]] && word=${word#*=}
  local kept=${word%"$piece"}
  COMPREPLY=()
  for i in $choices; do
    [[ $i == "$word"* ]] && COMPREPLY+=("${i#"$kept"}")
  done
  [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
  if [[ -n $files && ${#COMPREPLY[@]} == 0 ]]; then
    compopt -o default 2>/dev/null
  elif [[ $files == too ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r i; do COMPREPLY+=("$i"); done < <(compgen -f -- "$word")
  fi
  return 0
}

_planescope_zsh() {
  local choices files
  _planescope_choices "${words[@]:0:$((CURRENT - 1))}" "$PREFIX"
  compset -P 1 '--*='
  if [[ $choices == *=* ]]; then compadd -S '' -- $(echo $choices); else compadd -- $(echo $choices); fi
  local unmatched=$?
  if [[ $files == too || ( -n $files && $unmatched != 0 ) ]]; then _files && return 0; fi
  return $unmatched
}

if [ -n "${ZSH_VERSION-}" ]; then
  whence compdef >/dev/null || { autoload -U compinit && compinit; }
  compdef _planescope_zsh planescope
else
  complete -F _planescope_words planescope
fi
