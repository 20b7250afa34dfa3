"""Call centres: paid hours and service levels, against staffing by Erlang C."""
