#!/bin/sh
# The browser tests need Chromium. Use one that is here; otherwise install one.
set -e
python="$1"
for name in "${PROKOP_BROWSER:-chromium-headless-shell}" chromium chromium-browser google-chrome; do
  command -v "$name" >/dev/null && exit 0
done
if [ "$(id -u)" = 0 ] && grep -qs '^ID=debian' /etc/os-release; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    chromium-headless-shell fonts-noto-core
else
  "$python" -m playwright install chromium
fi
