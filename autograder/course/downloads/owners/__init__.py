"""Whose work each item of a download is. Nothing else decides that.

A name is evidence, and never proof. Every way to read it is kept until the rest of the download,
or the gradebook, rules it out. Where two readings remain, nobody gets the mark.

    file_names   which user a Canvas file is from, as its name can hold several numbers
    matching     which lines of the gradebook a student's or a team's work belongs to
    worksheet    whether Moodle's ids are people's or teams', and how it spells their names
"""
