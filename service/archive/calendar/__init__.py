"""The calendar: what each circular says of days is kept in rows, and a period is put together from them."""
