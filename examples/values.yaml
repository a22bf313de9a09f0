# Defaults for every site.
image:
  name: web
  tag: "1.4"   # set by the release job
replicas: 2
ports: [80]

env:
  - name: MODE
    value: dev
  - name: LANG
    value: en
labels: {team: core}
