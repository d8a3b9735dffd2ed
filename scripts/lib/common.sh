# shellcheck shell=bash
# Finds the tools that the launcher and the test command need. Works in bash 3.2.

readonly OLDEST_JAVA=25

# Ends with the exit code of a run that failed.
fail() {
  printf 'pagelab: %s\n' "$*" >&2
  exit 4
}

is_suitable_jdk() {
  local major
  [[ -x $1/bin/javac && -r $1/release ]] || return 1
  major=$(sed -n 's/^JAVA_VERSION="\([0-9][0-9]*\).*/\1/p' "$1/release")
  ((${major:-0} >= OLDEST_JAVA))
}

# Asks the JVM itself, since the java on PATH is often a link or a version manager's shim.
jdk_on_path() {
  java -XX:-UsePerfData -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p'
}

use_first_suitable_jdk() {
  local home
  for home in "$@"; do
    if [[ -n $home ]] && is_suitable_jdk "$home"; then
      # Absolute, because builds run in another folder.
      JAVA_HOME=$(CDPATH='' cd -- "$home" && pwd)
      export JAVA_HOME
      return 0
    fi
  done
  return 1
}

# Exports JAVA_HOME.
select_jdk() {
  if [[ -n ${PAGELAB_JAVA_HOME:-} ]]; then
    use_first_suitable_jdk "$PAGELAB_JAVA_HOME" ||
      fail "PAGELAB_JAVA_HOME is $PAGELAB_JAVA_HOME, which is not a JDK $OLDEST_JAVA or newer. Point it at one, or unset it."
    return
  fi
  use_first_suitable_jdk "${JAVA_HOME:-}" ||
    use_first_suitable_jdk "$(jdk_on_path)" ||
    use_first_suitable_jdk /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
      {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
      {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
      "${HOME:-}"/{.sdkman/candidates/java,.jdks,.asdf/installs/java,.local/share/mise/installs/java}/* ||
    fail "found no JDK $OLDEST_JAVA or newer. Install one, or set PAGELAB_JAVA_HOME to its folder."
}

require_maven() {
  command -v mvn >/dev/null || fail "building needs Maven, and there is no mvn on PATH. Install Maven 3.8 or newer."
}

# Muninn is under the GPL, so it can be left out.
wants_muninn() {
  [[ ${PAGELAB_MUNINN:-1} != 0 ]]
}
