name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: [20, 22, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      # With CI=true a test fails if ../shared or a program that it needs is absent. Here it skips, and says so.
      CI: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm start
      - run: npm test
      - if: matrix.os == 'ubuntu-latest' && matrix.node == 20
        run: |
          npm run test:installs
          npm run lint
          npm run typecheck
