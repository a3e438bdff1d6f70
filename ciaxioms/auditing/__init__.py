"""Ask of any algorithm which of its tests followed from its earlier ones."""
