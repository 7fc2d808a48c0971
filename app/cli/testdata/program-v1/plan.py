ANSWER = ""
