# Run .ci/run, and publish the site that it builds. This workflow has not been tried on GitHub.
# It needs Settings > Pages > Source set to "GitHub Actions".
name: Check and publish the book

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  FDP_NO_SKIPS: ""  # the outside data is not here, so the tests that read it skip
  FDP_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}

jobs:
  quick:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run quick

  newest:
    runs-on: ubuntu-latest
    container: python:3.15
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run newest

  slow:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run slow
        env:
          FDP_BOOK: /tmp/site/fdp
      # The folder's own index.html is the appendix, so the site's root lies one level above it.
      - name: Open the site at the book's first page
        run: |
          echo '<!DOCTYPE html><meta http-equiv="refresh" content="0; url=fdp/book.html">' \
            '<title>Online food delivery</title><a href="fdp/book.html">The book</a>' \
            >/tmp/site/index.html
      - uses: actions/upload-pages-artifact@v3
        with:
          path: /tmp/site

  publish:
    if: github.event_name == 'push'
    needs: [quick, slow]
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
