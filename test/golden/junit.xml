<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Mocha" tests="8" failures="1" errors="2" skipped="2" time="…">
  <testsuite name="cart" file="a.js" tests="6" failures="1" errors="1" skipped="1" time="…" timestamp="…">
    <testcase name="passes" classname="cart" file="a.js" time="…" assertions="1"/>
    <testcase name="passes (2)" classname="cart" file="a.js" time="…" assertions="0">
      <system-out>no-assertions: the test passed without an assertion (a.js:3:3)
</system-out>
    </testcase>
    <testcase name="fails" classname="cart" file="a.js" time="…" assertions="1">
      <failure message="expected { a: 1 } to deeply equal { a: 2 }" type="AssertionError">expected the object to deep equal the given one: 1 difference
+ expected - actual

  {
-   a: 1,
+   a: 2,
  }

a.js:5:43
  3 │ it('passes', () =&gt; { expect(1).to.be.ok; });
  4 │ it('passes', () =&gt; {});
&gt; 5 │ it('fails', () =&gt; { expect({ a: 1 }).to.eql({ a: 2 }); });
    │                                         ^
  6 │ it('throws', () =&gt; { throw new TypeError('boom'); });</failure>
    </testcase>
    <testcase name="throws" classname="cart" file="a.js" time="…" assertions="0">
      <error message="boom" type="TypeError">TypeError: boom

a.js:6:30
  4 │ it('passes', () =&gt; {});
  5 │ it('fails', () =&gt; { expect({ a: 1 }).to.eql({ a: 2 }); });
&gt; 6 │ it('throws', () =&gt; { throw new TypeError('boom'); });
    │                            ^
  7 │ it('is pending');</error>
    </testcase>
    <testcase name="is pending" classname="cart" file="a.js" time="…" assertions="0">
      <skipped/>
    </testcase>
    <testcase name="is flaky" classname="cart" file="a.js" time="…" assertions="1">
      <flakyFailure message="expected 1 to equal 2" type="AssertionError"><stackTrace>expected 1 to equal 2
+ expected - actual

- 1
+ 2

a.js:9:45
   7 │ it('is pending');
   8 │ let tries = 0;
&gt;  9 │ it('is flaky', () =&gt; { expect(++tries).to.equal(2); }).retries(1);
     │                                           ^
  10 │ describe('checkout', () =&gt; { before(() =&gt; { throw new Error('no till'); }); it('is not run', () =&gt; {}); });</stackTrace></flakyFailure>
      <system-out>flaky: the test passed only on a retry (a.js:9:45): expected 1 to equal 2
</system-out>
    </testcase>
  </testsuite>
  <testsuite name="cart › checkout" file="a.js" tests="2" failures="0" errors="1" skipped="1" time="…" timestamp="…">
    <testcase name="&quot;before all&quot; hook for &quot;is not run&quot;" classname="cart › checkout" file="a.js" time="…">
      <error message="no till" type="Error">Error: no till

a.js:10:53
   8 │   let tries = 0;
   9 │   it('is flaky', () =&gt; { expect(++tries).to.equal(2); }).retries(1);
&gt; 10 │   describe('checkout', () =&gt; { before(() =&gt; { throw new Error('no till'); }); it('is not run', () =&gt; {}); });
     │                                                     ^
  11 │ });</error>
    </testcase>
    <testcase name="is not run" classname="cart › checkout" file="a.js" time="…" assertions="0">
      <skipped message="not run: its suite or the run stopped before it"/>
    </testcase>
  </testsuite>
</testsuites>
