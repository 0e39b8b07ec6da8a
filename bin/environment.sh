# Sourced by the scripts beside it, with $root set to the checkout.
# `prepare [EXTRA]` makes $venv hold the project, and does nothing once it does.

venv="$root/.venv"
scripts="$venv/bin"
case "$OSTYPE" in msys* | cygwin*) scripts="$venv/Scripts" ;; esac

# Exit 1 is kept for findings, so a failed set-up must not end with it.
fail() {
    echo "error: $1" >&2
    exit 3
}

find_python() {
    local name
    for name in ${PYTHON:-} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    return 1
}

# A stamp names the checkout, because an environment stops working when its folder moves.
is_current() {
    [ -f "$1" ] && [ "$(<"$1")" = "$root" ] && [ ! "$root/pyproject.toml" -nt "$1" ]
}

lock_environment() {
    local owner
    until mkdir "$venv.lock" 2>/dev/null; do
        [ -w "$root" ] || fail "Cannot make an environment in $root: it is read-only."
        sleep 1
        owner=$(cat "$venv.lock/pid" 2>/dev/null) || owner=
        kill -0 "$owner" 2>/dev/null || rm -rf "$venv.lock"
    done
    echo $$ >"$venv.lock/pid"
}

prepare() {
    local extra=${1:-} python
    local stamp="$venv/installed-${extra:-base}"
    is_current "$stamp" && return
    lock_environment
    if ! is_current "$stamp"; then
        echo "Setting up $venv ..." >&2
        if ! is_current "$venv/installed-base"; then
            python=$(find_python) || fail "Python 3.11 or newer is needed. Install it, or name it in PYTHON."
            "$python" -m venv --clear "$venv" >&2 || fail "$python could not make a virtual environment."
        fi
        "$scripts/python" -m pip install --editable "$root${extra:+[$extra]}" >"$venv/pip.log" 2>&1 ||
            fail "pip could not install the dependencies. Its output is in $venv/pip.log."
        # pip compiles no editable project, and PYTHONDONTWRITEBYTECODE would make each run do it.
        "$scripts/python" -m compileall -q "$root/pairofcleats" >&2
        echo "$root" | tee "$venv/installed-base" >"$stamp"
    fi
    rm -rf "$venv.lock"
}
