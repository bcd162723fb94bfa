"""What a check stores, and the folder that holds it. docs/campaigns.md describes the files."""
