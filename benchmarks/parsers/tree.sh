# A digest of each script as bash reads it. --pretty-print parses, and runs nothing. It lays out
# the body of a function in one way, but leaves arithmetic as it is written.
wrapped=$(mktemp)
trap 'rm -f "$wrapped"' EXIT
while read -r path; do
  { echo 'script() { :'; cat "$path"; printf '\n\n}\n'; } >"$wrapped"
  if bash -O extglob -n "$path" 2>/dev/null &&
    text=$(bash --pretty-print -O extglob "$wrapped" 2>/dev/null); then
    LC_ALL=C sed -zE ':again; s/(\(\([^()]*)[[:space:]]/\1/; t again' <<<"$text" | cksum
  else
    echo '!'
  fi
done
