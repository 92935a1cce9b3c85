#!/bin/sh
# Runs a command with a new PostgreSQL server on loopback, which is then removed.
# TRILOGUE_TEST_POSTGRES is the folder of its socket and certificates, and PGPORT and PGPASSWORD say how to reach it.
set -eu
tools=$(ls -d /usr/lib/postgresql/*/bin 2>/dev/null | tail -1)
tools=${tools:-$(pg_config --bindir)}
folder=$(mktemp -d)

# The server refuses to run as root.
owner() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }
trap 'owner "$tools/pg_ctl" -D "$folder/data" -m immediate stop >/dev/null 2>&1 || true; rm -rf "$folder"' EXIT

# certificate NAME COMMON-NAME [OPTION...] makes NAME.key, and NAME.crt as the options of openssl x509 say.
certificate() {
    name=$1
    openssl ecparam -name prime256v1 -genkey -noout -out "$name.key"
    openssl req -new -key "$name.key" -subj "/CN=$2" -out "$name.csr"
    shift 2
    openssl x509 -req -in "$name.csr" -sha256 -days 2 -out "$name.crt" "$@" 2>/dev/null
    chmod 600 "$name.key"
}
(
    cd "$folder"
    echo 'basicConstraints = critical, CA:true' > authority.ext
    echo 'subjectAltName = DNS:localhost' > server.ext
    printf '[ca]\ndefault_ca = own\n[own]\ndatabase = index\ncrlnumber = number\ndefault_md = sha256\n' > ca.conf
    certificate root root -signkey root.key -extfile authority.ext
    certificate stranger root -signkey stranger.key -extfile authority.ext
    certificate self-signed localhost -signkey self-signed.key -extfile authority.ext
    certificate server server -CA root.crt -CAkey root.key -set_serial 2 -extfile server.ext
    certificate bare localhost -CA root.crt -CAkey root.key -set_serial 3
    certificate client certified -CA root.crt -CAkey root.key -set_serial 4
    : > index
    echo 01 > number
    openssl ca -config ca.conf -cert root.crt -keyfile root.key -revoke server.crt 2>/dev/null
    openssl ca -config ca.conf -cert root.crt -keyfile root.key -gencrl -crldays 2 -out revoked.crl 2>/dev/null
)

export PGPASSWORD="${folder##*/}"
echo "$PGPASSWORD" > "$folder/password"
[ "$(id -u)" != 0 ] || chown -R postgres "$folder"
owner "$tools/initdb" -D "$folder/data" -U trilogue -E UTF8 --locale C -A scram-sha-256 --pwfile "$folder/password" --no-sync >/dev/null
cat > "$folder/data/pg_hba.conf" <<END
hostssl   all encrypted   127.0.0.1/32 scram-sha-256
hostnossl all unencrypted 127.0.0.1/32 scram-sha-256
hostssl   all certified   127.0.0.1/32 cert
host      all trilogue    127.0.0.1/32 scram-sha-256
local     all trilogue                 scram-sha-256
END
cat >> "$folder/data/postgresql.conf" <<END
listen_addresses = '127.0.0.1'
unix_socket_directories = '$folder'
fsync = off
jit = off
ssl = on
ssl_ca_file = '$folder/root.crt'
ssl_cert_file = '$folder/server.crt'
ssl_key_file = '$folder/server.key'
END
for user in encrypted unencrypted certified; do echo "create user $user password '$PGPASSWORD'"; done |
    owner "$tools/postgres" --single -D "$folder/data" postgres >/dev/null 2>&1

# The server does not start on a port that is in use.
for port in 54329 54330 54331 54332; do
    if owner "$tools/pg_ctl" -D "$folder/data" -l "$folder/log" -o "-p $port" -w start >/dev/null; then
        TRILOGUE_TEST_POSTGRES=$folder PGPORT=$port "$@"
        exit
    fi
done
cat "$folder/log" >&2
exit 1
