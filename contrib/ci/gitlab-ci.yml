# An example GitLab job that passes or fails each firmware build. It runs on the bench's own
# computer, where rx406d has the dongle and a shielded beacon is on the cable. The runner's user
# must be in the group rx406, to read the log. The bench/ scripts stand for your own.

verify-beacon:
  tags: [beacon-bench]
  resource_group: beacon-bench  # one job at a time on the one beacon
  timeout: 45 minutes
  variables:
    HEX_ID: "193DF380C6FFBFF"
    LOG: /var/lib/rx406/rx406.db
  script:
    - bench/flash build/firmware.hex
    # --from takes in a burst that comes before rx406 has started.
    - pressed=$(date --utc +%FT%T.%6NZ)
    - bench/press test
    - rx406 verify self-test --expect "$HEX_ID" --db "$LOG" --from "$pressed" --junit self-test.xml
    - bench/press on
    - sleep 15m  # the warm-up that slope and residual are granted
    - rx406 verify production --expect "$HEX_ID" --db "$LOG" --strict --junit production.xml
  after_script:
    - bench/press off
  artifacts:
    when: always
    reports:
      junit: [self-test.xml, production.xml]
