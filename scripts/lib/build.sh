# shellcheck shell=bash
# The launcher's builds. Each is made from a private copy of the sources and then kept, unchanged, in a folder named
# after their checksum. So neither Maven nor a second launcher can change the jars of a run in progress.

# Prints the files of the checkout $1 that decide what a build holds.
list_sources() (
  cd "$1" || exit
  shopt -s nullglob
  find -L pom.xml .mvn ./*/pom.xml ./*/src/main -type f | LC_ALL=C sort
)

# Prints one checksum over the names and contents of the sources in $1.
fingerprint() (
  cd "$1" || exit
  list_sources . | tr '\n' '\0' | xargs -0 cksum | cksum | tr ' ' -
)

is_running() {
  kill -0 "$1" 2>/dev/null || ps -p "$1" >/dev/null 2>&1
}

# The lock is a link that names its owner, so that one left by a killed launcher can be told and removed.
take_lock() {
  local lock=$1 owner misses=0 announced=
  until ln -s $$ "$lock" 2>/dev/null; do
    # With no lock in the way, either its owner has just finished or no link can be made here.
    if ! owner=$(readlink "$lock"); then
      ((++misses < 5)) || fail "cannot create $lock."
    elif [[ $owner != "$$" ]] && is_running "$owner"; then
      [[ -n $announced ]] || echo "pagelab: waiting for the build that process $owner is making" >&2
      announced=yes
      sleep 1
    else
      rm -rf "$lock"
    fi
  done
}

# Removes the builds in $1 that are not of the fingerprint $2 and that no living process uses.
remove_old_builds() {
  local folder user
  for folder in "$1"/*/; do
    [[ $folder != "$1/$2"-* ]] || continue
    for user in "$folder"users/*; do
      is_running "${user##*/}" && continue 2
    done
    rm -rf "$folder"
  done
}

# Copies the sources of the checkout $1 to the folder $2.
copy_sources() {
  mkdir -p "$2/users" && touch "$2/users/$$" && list_sources "$1" | tar -C "$1" -chf - -T - | tar -C "$2" -xf -
}

# Prints the first errors of the log $1, with the paths in the copy $2 turned into those of the checkout $3.
first_errors() {
  local line
  { grep '^\[ERROR\] .' "$1" || tail -n 5 "$1"; } | sed -n 1,8p | while IFS= read -r line; do
    [[ $line != *"$2"* ]] || line=${line%%"$2"*}$3${line#*"$2"}
    printf '%s\n' "$line"
  done
}

# Builds the copy $1 of the checkout $2, with Maven's output in the file $3.
run_maven() {
  local profile=-P-muninn status=0
  wants_muninn && profile=-Pmuninn
  [[ -z ${WANTS_SPARK:-} ]] || profile=-Pspark
  echo "pagelab: building, with a log in $3" >&2
  # In the background, because bash runs no trap while it waits for a command in the foreground.
  (cd "$1" && exec mvn -B "$profile" -Dmaven.test.skip=true package) >"$3" 2>&1 </dev/null &
  maven=$!
  wait "$maven" || status=$?
  maven=
  ((status == 0)) || fail "the build failed. From $3:"$'\n'"$(first_errors "$3" "$1" "$2")"
}

# Gathers the jars built in $1, and gives them the name $2 in one step.
keep_jars() {
  mkdir "$1/kept" &&
    mv "$1/cli/target/lib" "$1/users" "$1/kept" &&
    mv "$1"/cli/target/pagelab-cli-*.jar "$1/kept/lib" &&
    { [[ ! -d $1/muninn/target/lib ]] || mv "$1/muninn/target/lib" "$1/kept/muninn"; } &&
    { [[ ! -d $1/spark/target/lib ]] || mv "$1/spark/target/lib" "$1/kept/spark"; } &&
    mv "$1/kept" "$2"
}

# Sets BUILD to a folder that holds the jars of the checkout $1, and builds them if need be.
ensure_build() {
  local root=$1 builds=$1/target/launcher sources variant=plain
  wants_muninn && variant=muninn
  [[ -z ${WANTS_SPARK:-} ]] || variant=spark
  sources=$(fingerprint "$root") || fail "cannot read the sources in $root."
  BUILD=$builds/$sources-$variant
  if [[ ! -d $BUILD ]]; then
    require_maven
    { mkdir -p "$builds" && [[ -w $builds ]]; } 2>/dev/null || fail "cannot build, because $builds cannot be written."
    lock=$builds/lock copy=$builds/copy-$$ maven=
    take_lock "$lock"
    trap '[[ -z $maven ]] || { kill "$maven" && wait "$maven"; } 2>/dev/null || true; rm -rf "$copy" "$lock"' EXIT
    trap 'exit 130' INT
    trap 'exit 143' TERM
    rm -rf "$copy"
    # The sources may have changed during the wait for the lock, so it is the copy that names the build.
    { copy_sources "$root" "$copy" && sources=$(fingerprint "$copy"); } || fail "cannot copy the sources to $copy."
    BUILD=$builds/$sources-$variant
    if [[ ! -d $BUILD ]]; then
      remove_old_builds "$builds" "$sources"
      run_maven "$copy" "$root" "$builds/build.log"
      keep_jars "$copy" "$BUILD" || fail "cannot keep the build in $BUILD."
    fi
    rm -rf "$copy" "$lock"
    trap - EXIT INT TERM
  fi
  # A checkout that cannot be written cannot be rebuilt either, so it needs no record of its users.
  touch "$BUILD/users/$$" 2>/dev/null || true
}
