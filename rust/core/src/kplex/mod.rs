//! Maximum k-plex.
