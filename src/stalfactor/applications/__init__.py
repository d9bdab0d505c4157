"""Reading a permit application: from a table or an AERIUS export to claims."""
