# shellcheck shell=bash
# The start of a check of core. Its one argument is the archive; it gets the tools and a temporary folder.

root=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/lib/common.sh
source "$root/scripts/lib/common.sh"
if (($# != 1)) || [[ ! -f $1 ]]; then
  echo "usage: $0 ARCHIVE" >&2
  exit 2
fi
select_jdk
require_maven
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Runs Maven in the folder $1, and prints only what makes it fail. Builds this short are slowed by the optimising compiler.
maven() {
  (cd "$1" && MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}" mvn -B -ntp "${@:2}") >"$work/log" 2>&1 || {
    grep -m 40 -E '^\[(ERROR|WARNING)\]' "$work/log" >&2
    return 1
  }
}

# Prints the packages that the jar $1 exports to everyone.
exported_packages() {
  "$JAVA_HOME/bin/jar" --describe-module --file "$1" | sed -n 's/^exports //p' | sort
}
