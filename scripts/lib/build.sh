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
  local lock=$1 owner announced=
  until ln -s $$ "$lock" 2>/dev/null; do
    owner=$(readlink "$lock") || { [[ ! -e $lock ]] && continue; }
    if [[ $owner != "$$" ]] && is_running "$owner"; then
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

# Builds the checkout $1 into the folder $2. Maven's output goes to the file $3.
compile() {
  local root=$1 build=$2 log=$3 profile=-P-muninn
  wants_muninn && profile=-Pmuninn
  echo "pagelab: building, with a log in $log" >&2
  {
    mkdir -p "$staging/build/users" &&
      list_sources "$root" | tar -C "$root" -chf - -T - | tar -C "$staging" -xf -
  } || fail "cannot copy the sources to $staging."
  # In the background, because bash runs no trap while it waits for a command in the foreground.
  (cd "$staging" && exec mvn -B "$profile" -Dmaven.test.skip=true package) >"$log" 2>&1 </dev/null &
  maven=$!
  if ! wait "$maven"; then
    maven=
    fail "the build failed. From $log:
$({ grep '^\[ERROR\] .' "$log" || tail -n 5 "$log"; } | sed -n 1,8p | while IFS= read -r line; do
      printf '%s\n' "${line//"$staging"/$root}"
    done)"
  fi
  maven=
  {
    mv "$staging/cli/target/lib" "$staging/build/lib" &&
      { [[ ! -d $staging/muninn/target/lib ]] || mv "$staging/muninn/target/lib" "$staging/build/muninn"; } &&
      mv "$staging"/cli/target/pagelab-cli-*.jar "$staging/build/lib" &&
      touch "$staging/build/users/$$" &&
      mv "$staging/build" "$build"
  } || fail "cannot keep the build in $build."
}

# Sets BUILD to a folder that holds the jars of the checkout $1, and builds them if need be.
ensure_build() {
  local root=$1 builds=$1/target/launcher sources variant=plain
  wants_muninn && variant=muninn
  sources=$(fingerprint "$root") || fail "cannot read the sources in $root."
  BUILD=$builds/$sources-$variant
  if [[ ! -d $BUILD ]]; then
    require_maven
    { mkdir -p "$builds" && [[ -w $builds ]]; } 2>/dev/null || fail "cannot build, because $builds cannot be written."
    lock=$builds/lock staging=$builds/staging-$$ maven=
    take_lock "$lock"
    trap '[[ -z $maven ]] || { kill "$maven"; wait "$maven" || true; } 2>/dev/null; rm -rf "$staging" "$lock"' EXIT
    trap 'exit 130' INT
    trap 'exit 143' TERM
    if [[ ! -d $BUILD ]]; then
      remove_old_builds "$builds" "$sources"
      compile "$root" "$BUILD" "$builds/build.log"
    fi
    rm -rf "$staging" "$lock"
    trap - EXIT INT TERM
  fi
  # A checkout that cannot be written cannot be rebuilt either, so it needs no record of its users.
  touch "$BUILD/users/$$" 2>/dev/null || true
}
