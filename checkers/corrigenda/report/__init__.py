"""Results as text, JSON, HTML, patches and annotations."""
