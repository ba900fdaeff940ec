"""The paper's tables, figures and errata, computed, beside what it prints."""
