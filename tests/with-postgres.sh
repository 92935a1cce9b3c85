#!/bin/sh
# Runs a command with TRILOGUE_TEST_POSTGRES naming a new PostgreSQL server on loopback, which is then removed.
# Its password is in PGPASSWORD.
set -eu
tools=$(ls -d /usr/lib/postgresql/*/bin 2>/dev/null | tail -1)
tools=${tools:-$(pg_config --bindir)}
folder=$(mktemp -d)

# The server refuses to run as root.
owner() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }
[ "$(id -u)" != 0 ] || chown postgres "$folder"
trap 'owner "$tools/pg_ctl" -D "$folder/data" -m immediate stop >/dev/null 2>&1 || true; rm -rf "$folder"' EXIT

export PGPASSWORD="${folder##*/}"
echo "$PGPASSWORD" | owner tee "$folder/password" >/dev/null
owner "$tools/initdb" -D "$folder/data" -U trilogue -A scram-sha-256 --pwfile "$folder/password" --no-sync >/dev/null
# The server does not start on a port that is in use.
for port in 54329 54330 54331 54332; do
    options="-p $port -k $folder -c listen_addresses=127.0.0.1 -c fsync=off"
    if owner "$tools/pg_ctl" -D "$folder/data" -l "$folder/log" -o "$options" -w start >/dev/null; then
        TRILOGUE_TEST_POSTGRES="postgresql://trilogue@127.0.0.1:$port/postgres" "$@"
        exit
    fi
done
cat "$folder/log" >&2
exit 1
