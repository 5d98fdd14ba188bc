#!/usr/bin/env bash
# Lints each library with no features and with each feature alone, and runs the tests of the
# crates that behave differently without their default features.
set -euo pipefail
cd "$(dirname "$0")/.."

for manifest in crates/*/Cargo.toml; do
    package=$(basename "$(dirname "$manifest")")
    features=$(sed -n '/^\[features\]/,/^$/s/^\([a-z0-9_-]*\) = .*/\1/p' "$manifest" | grep -vx default || true)
    [ -n "$features" ] || continue
    for feature in "" $features; do
        echo "$package: ${feature:-no features}"
        cargo clippy --quiet --locked --package "$package" --no-default-features \
            --features "$feature" -- -D warnings
    done
done

cargo test --locked --no-default-features \
    -p tolmach-io -p tolmach-corpus -p tolmach-align -p tolmach-lm -p tolmach-metrics -p tolmach-tune
