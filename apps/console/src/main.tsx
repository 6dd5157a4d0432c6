// The console: one page, whose place is in the address after the #.
import { type JSX, render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { session } from './api';
import { ComparePage } from './compare-page';
import { JobList } from './job-list';
import { JobPage } from './job-page';
import { NewJob } from './new-job';
import { Heading } from './parts';

function SignIn({ cause, onDone }: { cause: string; onDone: () => void }): JSX.Element {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    session.signIn(String(new FormData(event.target as HTMLFormElement).get('token')).trim());
    onDone();
  };
  return (
    <form class="card narrow" onSubmit={submit}>
      <Heading>Sign in</Heading>
      <p>This server needs a token, which its operator gives out. It is kept only until you close this tab.</p>
      {cause && (
        <p role="alert" class="alert">
          The token was refused: {cause}.
        </p>
      )}
      <div class="row">
        <label>
          Token <input name="token" type="password" required pattern="\s*[!-~]+\s*" size={36} autocomplete="off" />
        </label>
        <button class="primary">Sign in</button>
      </div>
    </form>
  );
}

function Page({ place }: { place: string }): JSX.Element {
  const [, page, first, second] = /^#\/(jobs|compare)\/(\w+)(?:\/(\w+))?$/.exec(place) ?? [];
  if (page === 'jobs') return <JobPage id={first} />;
  if (page === 'compare' && second) return <ComparePage ids={[first, second]} />;
  return (
    <>
      <NewJob />
      <JobList />
    </>
  );
}

function Console(): JSX.Element {
  const [place, setPlace] = useState(location.hash);
  const [refusal, setRefusal] = useState<string | null>(null);
  session.onRefused = (cause) => {
    session.signOut();
    setRefusal((earlier) => earlier || cause);
  };
  useEffect(() => addEventListener('hashchange', () => setPlace(location.hash)), []);
  return (
    <>
      <nav>
        <b>nint</b>
        <a href="#/">New job and all jobs</a>
        {session.token() !== null && <button onClick={() => session.onRefused('')}>Sign out</button>}
      </nav>
      <main>
        {refusal === null ? (
          <Page key={place} place={place} />
        ) : (
          <SignIn cause={refusal} onDone={() => setRefusal(null)} />
        )}
      </main>
    </>
  );
}

render(<Console />, document.body);
