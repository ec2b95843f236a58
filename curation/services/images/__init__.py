"""Image files, each kept once under the digest of its content, with tiles made from it."""
