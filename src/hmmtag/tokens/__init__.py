"""What every stage shares: the buffer of tokens, their keys, and the helpers of compiled code."""
