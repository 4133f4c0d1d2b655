"""What playing a student's code needs: a loader, the wording of its errors, and a memory guard."""
