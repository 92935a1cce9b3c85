#!/bin/sh
# Stands in for a tool that is not built, so that no other program of that name runs in its place.
echo "${0##*/}: this tool is not built" >&2
exit 127
