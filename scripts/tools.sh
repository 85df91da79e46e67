# Sourced by the other scripts: finds the programs that tests and benchmarks need, and installs what is missing.

tools=${BNFLS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/bnfls-tools}
# Last, so that the Node.js and Python that come along with these do not replace the system's.
export PATH="$PATH:$tools/conda/bin:$tools/cargo/bin"

has() { command -v "$1" > /dev/null; }

# need PROGRAM apt|conda|cargo PACKAGE [ARGUMENT…]
need() {
    local program=$1 source=$2
    shift 2
    has "$program" && return
    case $source in
        apt)
            local sudo=
            [ "$(id -u)" = 0 ] || sudo=sudo
            $sudo apt-get update -q && $sudo apt-get install -qy "$@"
            ;;
        conda)
            has micromamba || { echo "error: install $program, or micromamba to fetch it" >&2; return 1; }
            local verb=create
            [ -d "$tools/conda/conda-meta" ] && verb=install
            micromamba $verb -qy -p "$tools/conda" -c conda-forge "$@"
            ;;
        cargo) cargo install --locked --root "$tools/cargo" "$@" ;;
    esac
    has "$program" || { echo "error: $program is still missing" >&2; return 1; }
}

# need_python MODULE, which has the name of its package
export PYTHONPATH="${PYTHONPATH:+$PYTHONPATH:}$tools/python"
need_python() {
    python3 -c "import $1" 2> /dev/null || python3 -m pip install -q --target "$tools/python" "$1"
}
