// A service that sends authenticated messages: the running example of Filieri, Ghezzi and
// Tamburrelli, "Run-time efficient probabilistic model checking", with its numbers for the states.
dtmc

const double x; // the login fails
const double y; // the user logs in and writes a message
const double z; // sending fails

const int START = 0;
const int LOGIN = 1;
const int SEND = 2;
const int SENT = 3;
const int LOGOUT = 4;
const int END = 5;
const int LOGIN_FAILED = 6;
const int SEND_FAILED = 7;

module session
  s : [START..SEND_FAILED];

  [] s=START -> (s'=LOGIN);
  [] s=LOGIN -> x:(s'=LOGIN_FAILED) + y:(s'=SEND) + 1-x-y:(s'=LOGOUT);
  [] s=SEND -> z:(s'=SEND_FAILED) + 1-z:(s'=SENT);
  [] s=SENT -> 0.15:(s'=SEND) + 0.85:(s'=LOGOUT);
  [] s=LOGOUT -> (s'=END);
  [] s>=END -> true;
endmodule
